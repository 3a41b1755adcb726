/**
 * Tensors, reverse-mode autograd, layers and optimisers.
 *
 * <pre>{@code
 * try (Device device = Device.cpu(); Parameters parameters = new Parameters(device, seed)) {
 *     Linear model = new Linear(parameters.child("model"), 4, 3, Init.glorot(4, 3), Init.constant(0));
 *     Adam adam = new Adam(parameters, 1e-3);
 *     try (Step step = device.step()) {
 *         Tensor loss = model.apply(device.tensor(inputs, 2, 4)).crossEntropy(labels).mean();
 *         adam.update(step.gradients(loss));
 *     }
 * }
 * }</pre>
 */
@NullMarked
package org.neuroengine.engine;

import org.jspecify.annotations.NullMarked;
