# OpenNeuro ds003688 (Berezutskaya et al. 2022): iEEG of people who watched a short film.
format_version: 1
title: the film iEEG data set (ds003688)
folder: .                   # the BIDS root; relative to this file
recognise:
  - sub-*/ses-iemu/ieeg/sub-*_task-film_*_ieeg.vhdr
  - stimuli/annotations/sound/sound_annotation_words.tsv
files: sub-*/ses-iemu/ieeg/sub-*_ieeg.vhdr
choose:                     # --task and --acquisition choose others
  task: film                # or rest
  acquisition: clinical     # or HDgrid, which a few people have as well
rest: {task: rest}
text: item
shared:                     # the events are only blocks of music and speech
  transcript: stimuli/annotations/sound/sound_annotation_words.tsv   # or sound_annotation_sentences.tsv
  start: onset
  end: offset
  starts_at: start task     # the event at which the film's clock is 0
