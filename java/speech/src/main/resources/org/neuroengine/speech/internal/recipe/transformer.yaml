# The time-masked transformer of Feghhi et al. (2025): phonemes by CTC. It can stream.
base: ctc
model:
  frame_rate: 10          # patches of 5 bins of 20 ms, without overlap
  smoothing_seconds: 0.04
  filters: 384            # the width of every block
  patch_norm: true
  input_dropout: 0.2
  encoder: transformer
  layers: 5
  heads: 6
  head_size: 64
  hidden: 1536            # of each block's perceptron
  dropout: 0.35
  lexicon: null           # give CMUdict here, or the targets are letters
  skip_misfits: true
  loss_over: both
  learned_masks: 20
  learned_mask_share: 0.075
training:
  epochs: 250
  batch_size: 64
  learning_rate: 0.001
  weight_decay: 0.00001
  warmup_updates: 0
  schedule: step
  rate_floor: 0.1         # from epoch 150
  clip_norm: 0
augmentation:
  white_noise: 0.2
  offset_noise: 0.05
  time_masks: 0
  channel_dropout: 0
decoding:
  beam_width: 500
  merge_states: true
  lm_weight: 1.25         # an acoustic scale of 0.8
  word_bonus: 0
  blank_penalty: 0.693    # ln 2
  pause_seconds: 10       # attempted speech is slow, and a trial is one sentence
