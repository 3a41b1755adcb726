data:
  rate: null
  series: null
  layout: null
  subjects: []
  split: blocks
  test_blocks: []
  train_blocks: 0
  other_tasks: true
  validation: false
  control: none
pipeline:
  name: makin
  channels: []
  exclude: []
  keep: []
  grid: null
  low_density: false
  reference: null
  band: null
  cycles: null
  mains: null
  feature_rate: null
  features: null
  steps: []
model:
  kind: encoder-decoder
  frame_rate: 26.518819
  filters: 24
  cell: lstm
  layers: 2
  hidden: 3
  embedding: 32
  attention: 0
  dropout: 0.2382827
  recurrent_dropout: 0.15253236
  auxiliary: mfcc
  auxiliary_hidden: 64
  auxiliary_weight: 2.9121472
  loss: mean
  max_seconds: 6.25
  vocabulary: null
training:
  epochs: 1
  batch_size: 16
  learning_rate: 1.5392672E-4
  weight_decay: 0.0
  warmup_updates: 0
  schedule: constant
  cosine_updates: 0
  average_decay: 0.99
  clip_norm: 5.0
  day_layers: false
  seed: 0
augmentation:
  white_noise: 1.0
  offset_noise: 0.2
  time_masks: 0
  channel_dropout: 0.0
transfer:
  from: null
  input_epochs: 30
  whole_epochs: 1
decoding:
  beam_width: 1
  max_words: 19
  language_model: null
  lm_weight: 1.0
  word_bonus: 0.0
  blank_penalty: 0.0
  best: 1
  pause_seconds: 1.0
  vocoder: null
