# SingleWordProductionDutch (Verwoert et al. 2022): sEEG and audio of 100 words a person, each said once.
format_version: 1
title: SingleWordProductionDutch (Verwoert)
note: Each word is said once, so it suits reconstruction (--recipe linear) and not a text decoder.
folder: .                   # the BIDS root; relative to this file
recognise: sub-*/ieeg/sub-*_task-wordProduction_ieeg.nwb
files: sub-*/ieeg/sub-*_ieeg.nwb
signal: iEEG
text: value
rest: {trial_type: fixation}
