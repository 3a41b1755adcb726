# Makin, Moses and Chang (2020), Figure 2b. It needs nine blocks; shorten the sweep for fewer.
title: Word errors against the amount of training data
recipe: lstm
set: {data.other_tasks: false}
sweep: {data.train_blocks: [1, 2, 4, 8]}
conditions:
  encoder-decoder:
