# What every recipe starts from. docs/recipes.md describes each key.
data:
  rate: null
  series: null
  layout: null
  label_column: null
  tier: null
  microphone: null
  task: null
  acquisition: null
  window: []
  subjects: []
  split: blocks
  test_blocks: []
  train_blocks: 0
  other_tasks: true
  validation: false
  control: none
pipeline:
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
  z_score: null
  features: null
  steps: []
training:
  epochs: 1
  updates: 0
  batch_size: 32
  batch_days: 0
  learning_rate: 0.001
  epsilon: 0.00000001
  weight_decay: 0
  decay_all: true
  l2: 0
  warmup_updates: 0
  schedule: constant
  cosine_updates: 0
  rate_floor: 0.01
  average_decay: 0
  clip_norm: 0
  day_layers: false
  seed: 0
augmentation:
  white_noise: 0
  offset_noise: 0
  time_masks: 0
  channel_dropout: 0
transfer:
  from: null
  input_epochs: 60
  whole_epochs: 540
decoding:
  beam_width: 1
  merge_states: false
  max_words: 19
  language_model: null
  lm_weight: 1
  word_bonus: 0
  blank_penalty: 0
  best: 1
  pause_seconds: 1
  vocoder: null
