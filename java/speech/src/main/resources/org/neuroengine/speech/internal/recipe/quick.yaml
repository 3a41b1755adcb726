# A small lstm that trains in about a minute.
base: lstm
model:
  filters: 24
  layers: 2
  hidden: 64
  embedding: 32
  auxiliary_hidden: 64
  auxiliary_weight: 0.01
training:
  epochs: 150
  batch_size: 16
  learning_rate: 0.003
  clip_norm: 5
augmentation:
  white_noise: 1
  offset_noise: 0.2
transfer:
  input_epochs: 30
  whole_epochs: 120
