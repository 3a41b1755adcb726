# A small lstm that trains in about a minute.
pipeline:
  name: makin             # high gamma at 200 Hz; "none" only z-scores ready-made features
model:
  kind: encoder-decoder
  frame_rate: 16.5        # Hz; the convolution's width and stride are the features' rate over this
  filters: 64
  layers: 2               # bidirectional
  hidden: 64              # units in each direction; the decoder has twice as many
  embedding: 32           # of the previous word
  dropout: 0.1            # after each feed-forward layer
  recurrent_dropout: 0.3  # on each recurrent layer's input
  auxiliary: mfcc         # or none; left out where there is no audio
  auxiliary_hidden: 64
  auxiliary_weight: 0.01
  max_seconds: 6.25       # longer trials are cut
  vocabulary: null        # a file of words; by default, those of the training trials
training:
  epochs: 150
  batch_size: 16
  learning_rate: 0.003
  average_decay: 0.99     # testing uses this moving average of the weights
  clip_norm: 5            # 0 never clips
decoding:
  beam_width: 1           # 1 is greedy
  max_words: 19
