# Speech reconstruction by a multi-layer perceptron, after Berezutskaya et al. (2023).
base: linear              # which describes the targets and every size
model:
  network: mlp
  blocks: 2
  width: 160
