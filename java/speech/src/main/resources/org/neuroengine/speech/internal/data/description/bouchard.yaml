# DANDI 000019 (Bouchard and Chang): consonant-vowel syllables from grids of 256 electrodes.
format_version: 1
title: DANDI 000019 (Bouchard)
folder: .                   # 000019; relative to this file
recognise: sub-(EC2|EC9|GP31|GP33)/sub-*_ses-*-B*.nwb
files: sub-<subject>/sub-*_ses-*-B<block>(|_ecephys).nwb
text: condition
only: {speak: true}         # in the others the participant listened
rest: {condition: ""}
