# Speech reconstruction by PCA and ridge regression: the baseline, and the base of the three networks.
pipeline:
  name: berezutskaya
  reference: average      # or bipolar, with --grid
  band: 70-170            # or 60-300
  feature_rate: 25        # of the spectrogram too; the paper tries 15, 25 and 75 Hz
model:
  kind: reconstruction
  network: linear         # or mlp, densenet, seq2seq
  window_seconds: 0.36    # of brain activity around each frame; or 0.16
  mels: 40                # or 80
  audio: raw              # or denoised
  leave_one_out: false    # true trains a network for each test trial, on all the other trials
  components: 100         # linear
  ridge: 0.1              # linear: as a share of the components' mean variance
  dropout: 0.05
  blocks: 2               # mlp
  width: 160              # mlp
  depth: 10               # densenet
  growth: 20              # densenet
  reduction: 0.5          # densenet
  bottleneck: false       # densenet
  encoder_layers: 1       # seq2seq
  decoder_layers: 1       # seq2seq
  bidirectional: true     # seq2seq
training:
  epochs: 500
  batch_size: 24
  learning_rate: 0.001
augmentation:
  white_noise: 0.3        # about one deviation of the features; the paper has none
