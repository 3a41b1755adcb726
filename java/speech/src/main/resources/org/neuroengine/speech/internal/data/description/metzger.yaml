# UCSF multimodal-decoding (Metzger et al. 2023): high gamma and low frequencies of attempted sentences.
format_version: 1
title: UCSF multimodal-decoding (Metzger)
note: Its labels are pickled, so export them with pandas as CSV files with a column named text and a row for each trial.
folder: .                   # relative to this file
recognise: train_data.npy
files:
  - {path: train_data.npy, part: train, beside: (training_|train_|)labels.(csv|tsv)}
  - {path: realtime_test_data.npy, part: test, beside: realtime_test_labels.(csv|tsv)}
layout: trial-by-time-by-channel
rate: 33.333333333333336    # Hz; the files do not state it
text: text
pipeline: none              # only z-scoring
