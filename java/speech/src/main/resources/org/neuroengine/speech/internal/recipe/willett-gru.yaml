# The baseline of Brain-to-text '24, after Willett et al. (2023): phonemes by CTC. It needs a GPU, or days.
base: ctc
model:
  frame_rate: 12.5        # a stride of 4 bins of 20 ms
  smoothing_seconds: 0.04
  softsign: true
  patch_seconds: 0.64     # 32 bins
  filters: 0              # the patches go straight into the GRU
  layers: 5
  hidden: 1024
  bidirectional: true     # as in the authors' script; false can stream
  dropout: 0.4
  last_dropout: false
  orthogonal: true
  lexicon: null           # give CMUdict here, or the targets are letters
  skip_misfits: true
  loss_over: both
training:
  epochs: 1000000
  updates: 10000
  batch_size: 64
  learning_rate: 0.02
  epsilon: 0.1
  weight_decay: 0
  l2: 0.00001
  warmup_updates: 0
  schedule: constant
  clip_norm: 0
  day_layers: true
augmentation:
  white_noise: 0.8
  offset_noise: 0.2
  time_masks: 0
  channel_dropout: 0
decoding:
  beam_width: 500
  merge_states: true
  lm_weight: 1.25         # an acoustic scale of 0.8
  word_bonus: 0
  blank_penalty: 0.693    # ln 2
  pause_seconds: 10       # attempted speech is slow, and a trial is one sentence
