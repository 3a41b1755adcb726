# Open-vocabulary text by CTC, with a lexicon and a language model. It can stream.
pipeline:
  name: causal
model:
  kind: ctc
  frame_rate: 33.3        # Hz; there must be a frame for each character or phoneme
  smoothing_seconds: 0    # a Gaussian's deviation; it comes after the noise, and delays a stream by twice this
  softsign: false         # squashes the features, after the day's layer
  patch_seconds: 0        # what a frame is made of; patches overlap if this is longer than a frame
  filters: 32             # the width of a patch's embedding; 0 sends patches straight into the GRU
  patch_norm: false       # layer normalisation before and after the embedding
  input_dropout: 0
  convolutions: 0         # residual blocks over three frames, after the embedding; with any, it cannot stream
  encoder: gru            # or transformer, whose blocks are as wide as the embedding
  layers: 2
  hidden: 160             # units of a GRU layer, or of a block's perceptron
  bidirectional: false    # true is more accurate, and cannot stream
  dropout: 0.4            # the convolutions take at most 0.1
  last_dropout: true      # gru: after the last layer too
  orthogonal: false       # gru: recurrent weights start orthogonal, and the others Glorot-uniform
  learned_state: false    # gru: the first state is learnt
  heads: 6                # transformer
  head_size: 64           # transformer
  attention_seconds: 60   # transformer: how far a frame sees, which bounds a stream's memory
  lexicon: null           # a file in CMUdict's format makes the targets phonemes
  skip_misfits: false     # leaves out training trials that cannot be spelt or are too short, rather than refusing them
  loss_over: tokens       # the batch's mean; or sentences, or both: the mean of each sentence's loss per token
  middle_loss: 0          # the share of the loss that is taken at the middle layer
  # Augmentations that only this model can use; 0 turns each off.
  cut_seconds: 0          # up to this much is dropped from the start
  tempo: 0                # a trial is made up to this share longer or shorter
  channel_shift: 0        # features move up to so many channels, if neighbours are alike, as a spectrum's bands are
  contrast: 0             # a trial's features are scaled by up to this share
  learned_masks: 0        # runs of patches that a learned one replaces
  learned_mask_share: 0.075  # the longest such run, as a share of the trial
training:
  epochs: 80
  batch_size: 16
  learning_rate: 0.002
  weight_decay: 0.3
  warmup_updates: 100
  schedule: cosine
  clip_norm: 5
augmentation:
  white_noise: 0.6
  offset_noise: 0.1
  time_masks: 1
  channel_dropout: 0.05
transfer:
  input_epochs: 10
  whole_epochs: 50
decoding:
  beam_width: 48
  merge_states: false     # true keeps one of the prefixes that the language model cannot tell apart
  max_words: 200
  language_model: null    # ARPA, gzipped or not, or plain text; by default the training transcripts
  lm_weight: 1
  word_bonus: 1           # nats
  blank_penalty: 0        # nats
  best: 1                 # sentences that decode prints for each trial
  pause_seconds: 1        # of blanks, after which a sentence has ended
