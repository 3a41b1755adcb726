# The GRU encoder-decoder with cross-attention of Yuan and Makin (2024), at the paper's sizes.
base: lstm
pipeline:
  name: yuan              # high gamma at 100 Hz; --features RUN gives context vectors instead
model:
  cell: gru
  attention: 200
  auxiliary: phonemes
  auxiliary_weight: 1
  loss: sum
training:
  epochs: 400
  batch_size: 128
  learning_rate: 0.0003
  average_decay: 0
