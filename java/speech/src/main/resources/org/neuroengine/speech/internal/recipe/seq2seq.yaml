# Speech reconstruction by a GRU encoder-decoder with global attention, after Berezutskaya et al. (2023).
base: linear              # which describes the targets and every size
model:
  network: seq2seq
  encoder_layers: 1
  decoder_layers: 1
  bidirectional: true
