package org.neuroengine.examples;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.neuroengine.engine.Adam;
import org.neuroengine.engine.CustomOp;
import org.neuroengine.engine.Device;
import org.neuroengine.engine.GradientCheck;
import org.neuroengine.engine.Init;
import org.neuroengine.engine.Linear;
import org.neuroengine.engine.Parameters;
import org.neuroengine.engine.Step;
import org.neuroengine.engine.Tensor;

/** A new op and a new model on the engine: checks their gradients, then learns a sine. */
public final class OwnModel {
    /** log(1 + exp(x)), in a form that cannot overflow. */
    private static final CustomOp SOFTPLUS = new CustomOp() {
        @Override
        public Tensor forward(List<Tensor> inputs) {
            Tensor x = inputs.get(0);
            return x.relu().add(x.abs().multiply(-1).exp().add(1).log());
        }

        @Override
        public List<Tensor> backward(List<Tensor> inputs, Tensor output, Tensor gradient) {
            return List.of(gradient.multiply(inputs.get(0).sigmoid()));
        }
    };

    private final Parameters parameters;
    private final Linear hidden;
    private final Linear output;

    private OwnModel(Device device) {
        parameters = new Parameters(device, 0);
        hidden = new Linear(parameters.child("hidden"), 1, 32, Init.uniform(2), Init.uniform(3));
        output = new Linear(parameters.child("output"), 32, 1, Init.fanIn(32), Init.constant(0));
    }

    private Tensor loss() {
        double[] angles = IntStream.range(0, 60).mapToDouble(i -> i / 10.0 - 3).toArray();
        Tensor x = parameters.device().tensor(angles, angles.length, 1);
        Tensor y = parameters
                .device()
                .tensor(DoubleStream.of(angles).map(Math::sin).toArray(), angles.length, 1);
        return output.apply(SOFTPLUS.apply(hidden.apply(x)))
                .subtract(y)
                .square()
                .mean();
    }

    public static void main(String[] args) {
        double error;
        try (Device reference = Device.reference()) {
            OwnModel model = new OwnModel(reference);
            error = GradientCheck.error(model.parameters, model::loss, 8);
        }
        double loss = Double.NaN;
        try (Device device = Device.cpu()) {
            OwnModel model = new OwnModel(device);
            Adam adam = new Adam(model.parameters, 0.01);
            for (int i = 0; i < 1000; i++) {
                try (Step step = device.step()) {
                    Tensor value = model.loss();
                    adam.update(step.gradients(value));
                    loss = value.item();
                }
            }
        }
        System.out.println("Gradient error " + error + ", final loss " + loss);
        if (!(error < 1e-5 && loss < 0.01)) {
            throw new IllegalStateException("the model did not learn");
        }
    }
}
