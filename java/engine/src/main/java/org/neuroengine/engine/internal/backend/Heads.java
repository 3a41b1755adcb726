package org.neuroengine.engine.internal.backend;

/**
 * The geometry of self-attention over sequences that lie end to end. A row of its input holds every head's query, then
 * every head's key, and then every head's value.
 *
 * @param starts of each sequence, and the end of the last
 * @param size of one head's query, key or value
 * @param behind how many earlier frames a frame sees at most
 * @param ahead how many later ones
 * @param reach the greatest distance that has a bias of its own; further ones share it
 * @param mask has a key for each frame; a weight's column is head · the sequence's length + the frame that it weighs
 */
public record Heads(int[] starts, int count, int size, int behind, int ahead, int reach, DropoutMask mask) {
    public int sequences() {
        return starts.length - 1;
    }

    public int rows() {
        return starts[sequences()];
    }

    public int length(int sequence) {
        return starts[sequence + 1] - starts[sequence];
    }

    public int longest() {
        int longest = 0;
        for (int sequence = 0; sequence < sequences(); sequence++) {
            longest = Math.max(longest, length(sequence));
        }
        return longest;
    }

    /** Of all heads' outputs together. */
    public int width() {
        return count * size;
    }

    /** What the product of a query and a key is multiplied by. */
    public double scale() {
        return 1 / Math.sqrt(size);
    }

    /** The biases of earlier frames come first, from the furthest. Those of later frames exist only if any is seen. */
    public int biases() {
        return ahead == 0 ? reach + 1 : 2 * reach + 1;
    }

    /** The bias of a frame that lies {@code offset} after the one that sees it. */
    public int bias(int offset) {
        return reach + Math.max(-reach, Math.min(reach, offset));
    }

    public boolean sees(int offset) {
        return -behind <= offset && offset <= ahead;
    }
}
