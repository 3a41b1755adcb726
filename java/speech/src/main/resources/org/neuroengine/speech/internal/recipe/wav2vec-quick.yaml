# A small wav2vec for a laptop.
base: wav2vec
model:
  width: 96
  encoder_layers: 1
  lags: 4
  segment_seconds: 5
  patience: 8
training:
  epochs: 60
  batch_size: 2
  learning_rate: 0.002
  warmup_updates: 20
  cosine_updates: 0
  weight_decay: 1         # with the noise, against overfitting minutes of signal
augmentation:
  white_noise: 1
transfer:
  input_epochs: 10
  whole_epochs: 60
