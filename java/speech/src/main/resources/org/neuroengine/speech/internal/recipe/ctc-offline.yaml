# The most accurate recipe that a laptop trains in minutes. It reads whole sentences, so it cannot stream.
base: ctc
model:
  filters: 128
  hidden: 128
  bidirectional: true
  dropout: 0.3
training:
  average_decay: 0.998
augmentation:
  white_noise: 0.3
  offset_noise: 0.3
  time_masks: 4
decoding:
  merge_states: true
