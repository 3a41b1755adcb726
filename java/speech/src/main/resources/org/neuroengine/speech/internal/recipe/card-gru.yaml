# The baseline of Brain-to-text '25, after Card et al. (2024): phonemes by CTC. It can stream, and needs a GPU.
base: willett-gru
model:
  patch_seconds: 0.28     # 14 bins of 20 ms
  input_dropout: 0.2
  hidden: 768
  bidirectional: false
  learned_state: true
  loss_over: sentences
  cut_seconds: 0.06
training:
  updates: 120000
  batch_days: 4
  learning_rate: 0.005
  weight_decay: 0.001
  decay_all: false
  l2: 0
  warmup_updates: 1000
  schedule: cosine
  rate_floor: 0.02        # ends at 0.0001
  clip_norm: 10
augmentation:
  white_noise: 1
