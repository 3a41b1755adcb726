# Silent-speech EMG (Gaddy and Klein 2020): the smaller set, of dates and times.
format_version: 1
title: the closed vocabulary of the silent-speech EMG data set (Gaddy)
folder: .                   # emg_data/closed_vocab; relative to this file
recognise: (silent|voiced)/*/*_info.json
files:
  - {path: <mode>/<day>/<n>_emg.npy, beside: <n>_info.json}
layout: time-by-channel
rate: 1000                  # Hz; the files do not state it
text: text
block: day
rest: {sentence_index: -1}  # the silence before and after a session
pipeline: emg
