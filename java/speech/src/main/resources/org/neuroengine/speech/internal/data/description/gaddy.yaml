# Silent-speech EMG (Gaddy and Klein 2020): sentences mouthed or spoken, from 8 electrodes on the face and neck.
format_version: 1
title: the silent-speech EMG data set (Gaddy)
folder: .                   # emg_data; relative to this file
recognise: (silent_parallel|voiced_parallel|nonparallel)_data/*/*_info.json
files:                      # closed_vocab is a second, smaller set: see gaddy-closed
  - {path: <mode>_data/<day>/<n>_emg.npy, beside: <n>_info.json}
layout: time-by-channel
rate: 1000                  # Hz; the files do not state it
text: text
block: day
rest: {sentence_index: -1}  # the silence before and after a session
test_list:                  # from the authors' repository, dgaddy/silent_speech
  file: testset_largedev.json
  columns: [book, sentence_index]
  only: {mode: silent_parallel}
pipeline: emg
