# Brain-to-text '24 (Willett et al. 2023): sentences from four arrays in the motor cortex of T12.
format_version: 1
title: Brain-to-text '24 (Willett)
folder: .                   # competitionData; relative to this file
recognise: (train|test|competitionHoldOut)/t12.*.mat
files:
  - {path: train/<day>.mat, part: train}
  - {path: test/<day>.mat, part: test}
  - {path: competitionHoldOut/<day>.mat, part: unlabelled}
signal:                     # area 6v, as in the baseline; the second halves are area 44
  - tx1:first-half          # threshold crossings; tx2 to tx4 have stricter thresholds
  - spikePow:first-half
layout: time-by-channel
rate: 50                    # Hz; the files do not state it
text: sentenceText
block: blockIdx
pipeline: blocks            # z-score by block
