# The baseline of Makin, Moses and Chang (2020): picks the training sentence whose phoneme HMM fits best.
pipeline:
  name: makin
model:
  kind: hmm
  frame_rate: 50          # Hz
  window_frames: 11       # around each frame
  components: 100
  emission_weight: 1      # against the transitions
