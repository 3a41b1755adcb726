# Open-vocabulary text by CTC, with a lexicon and a language model. It can stream.
pipeline:
  name: causal
model:
  kind: ctc
  frame_rate: 33.3        # Hz; there must be a frame for each character or phoneme
  filters: 32
  layers: 2
  hidden: 160
  bidirectional: false    # true is more accurate, and cannot stream
  dropout: 0.4
  lexicon: null           # a file in CMUdict's format makes the targets phonemes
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
