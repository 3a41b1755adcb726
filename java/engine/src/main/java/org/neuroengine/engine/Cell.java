package org.neuroengine.engine;

/** The kinds of recurrent cell. {@link Recurrent} gives their equations and the layout of their weights. */
public enum Cell {
    LSTM,
    GRU
}
