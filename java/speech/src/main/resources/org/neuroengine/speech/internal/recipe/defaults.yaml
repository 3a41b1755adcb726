# What every recipe starts from: the settings that describe a lab's data rather than a method.
data:
  rate: null
  test_blocks: []
  control: none
pipeline:
  channels: []
  exclude: []
  keep: []
  grid: null
  steps: []
training:
  seed: 0
