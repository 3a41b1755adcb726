# The encoder-decoder of Makin, Moses and Chang (2020), at the paper's sizes.
pipeline:
  name: makin             # high gamma at 200 Hz; "none" only z-scores ready-made features
model:
  kind: encoder-decoder
  frame_rate: 16.5        # Hz; the convolution's width and stride are the features' rate over this
  filters: 100
  cell: lstm              # or gru
  layers: 3               # bidirectional
  hidden: 400             # units in each direction; the decoder has twice as many
  embedding: 150          # of the previous word
  attention: 0            # its units; with 0 the decoder sees only the last state, of reversed input
  dropout: 0.1            # after each feed-forward layer
  recurrent_dropout: 0.5  # on each recurrent layer's input
  auxiliary: mfcc         # or phonemes, or none; left out where the data has no such targets
  auxiliary_hidden: 225
  auxiliary_weight: 0.1
  loss: mean              # per word and per frame; or their sum in each sentence
  max_seconds: 6.25       # longer trials are cut
  vocabulary: null        # a file of words; by default, those of the training trials
training:
  epochs: 800
  batch_size: 256
  learning_rate: 0.000472
  average_decay: 0.99     # testing uses this moving average of the weights
  clip_norm: 0            # 0 never clips
decoding:
  beam_width: 1           # 1 is greedy
  max_words: 19
