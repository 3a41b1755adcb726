# Makin, Moses and Chang (2020), Figure 2a. It needs --grid, audio and phoneme times.
title: What the encoder-decoder needs
recipe: lstm
seeds: 3
conditions:
  encoder-decoder:
  low-density: {set: {pipeline.low_density: true}}
  no-mfcc: {set: {model.auxiliary: none}}
  no-convolution: {set: {model.frame_rate: 1000000}}  # a window of one sample is a fully connected layer
  phoneme-hmm: {recipe: hmm}
  length-only: {set: {data.control: length-only}}
