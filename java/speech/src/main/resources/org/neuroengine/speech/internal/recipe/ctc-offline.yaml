# The most accurate recipe that a laptop trains in minutes. It reads whole sentences, so it cannot stream.
base: ctc
model:
  patch_seconds: 0.12
  filters: 128
  convolutions: 2
  hidden: 128
  bidirectional: true
  dropout: 0.25
  middle_loss: 0.3
  tempo: 0.2
  channel_shift: 2
  contrast: 0.15
training:
  epochs: 120
  learning_rate: 0.004
  weight_decay: 0.25
  average_decay: 0.998
augmentation:
  white_noise: 0.25
  offset_noise: 0.25
  time_masks: 3
  channel_dropout: 0.03
decoding:
  beam_width: 100
  merge_states: true
  lm_weight: 0.5
  word_bonus: 0.5
