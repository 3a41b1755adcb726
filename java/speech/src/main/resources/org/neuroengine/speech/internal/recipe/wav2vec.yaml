# Contrastive pretraining on unlabelled recordings, after Yuan and Makin (2024), at the paper's sizes.
pipeline:
  name: yuan
  feature_rate: 0         # envelopes at the recording's own rate; a context vector for each 30 samples
model:
  kind: wav2vec
  width: 512
  normalisation: frame    # causal; "segment" normalises over all times, as the paper's code does
  lags: 8                 # future frames to predict
  negatives: 10
  segment_samples: 200000 # the longest; short recordings get shorter segments
  patience: 50            # epochs without a better validation loss before training stops
training:
  epochs: 5000
  batch_size: 7
  learning_rate: 0.0001
  warmup_updates: 500
  schedule: cosine
  cosine_updates: 400000
transfer:
  input_epochs: 100
  whole_epochs: 5000
