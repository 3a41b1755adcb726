# Contrastive pretraining on unlabelled recordings, after Yuan and Makin (2024), at the paper's sizes.
pipeline:
  name: yuan
  feature_rate: 0         # envelopes at the recording's own rate; a context vector about every 10 ms
model:
  kind: wav2vec
  width: 512
  encoder_layers: 3       # or 1, which does better with minutes of signal
  compression: none       # "log" is ln(1 + |x|) of the latent vectors, as in the paper's code
  normalisation: frame    # causal; "segment" normalises over all times, as the paper's code does
  lags: 8                 # times to predict, 10 ms apart from 20 ms on
  negatives: 10
  segment_seconds: 65.536 # the longest; short recordings get shorter segments
  segment_samples: null   # takes the place of the seconds
  patience: 50            # epochs without a better validation loss before training stops
  revision: 2             # 1 has strides fixed in samples and negatives that repeat, as the first stored models do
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
