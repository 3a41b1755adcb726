# OpenNeuro ds005574 (Zada et al. 2025): ECoG of nine people who listened to one podcast.
format_version: 1
title: the Podcast ECoG data set (ds005574)
folder: .                   # the BIDS root; relative to this file
recognise: sub-*/ieeg/sub-*_task-podcast_ieeg.edf
files: sub-*/ieeg/sub-*_task-podcast_ieeg.edf
text: word
shared:                     # every recording starts with the podcast
  transcript: stimuli/podcast_transcript.csv
  start: start
  end: end
  audio: stimuli/podcast.wav
  offset: 0                 # seconds
