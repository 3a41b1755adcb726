# Speech reconstruction by a DenseNet over time, after Berezutskaya et al. (2023).
base: linear              # which describes the targets and every size
model:
  network: densenet
  depth: 10
  growth: 20
  reduction: 0.5
  bottleneck: false
