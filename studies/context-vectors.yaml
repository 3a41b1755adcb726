# Yuan and Makin (2024): high gamma against wav2vec's context vectors, and against the control of
# labelling the extra blocks. It needs unlabelled blocks, and labelled blocks of another task.
title: High gamma against context vectors
recipe: gru-attention
seeds: 3
set: {data.other_tasks: false}
sweep: {data.train_blocks: [1, 2]}
conditions:
  ecog:
  context-vectors: {features: {recipe: wav2vec}}
  labelled-extra-blocks: {set: {data.other_tasks: true}}
compare: [[context-vectors, ecog], [labelled-extra-blocks, ecog]]
