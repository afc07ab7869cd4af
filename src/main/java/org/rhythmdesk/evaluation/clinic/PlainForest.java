package org.rhythmdesk.evaluation.clinic;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.rhythmdesk.recording.Label;
import org.rhythmdesk.rhythm.projection.Example;
import smile.base.cart.SplitRule;
import smile.classification.RandomForest;
import smile.data.DataFrame;
import smile.data.formula.Formula;
import smile.data.vector.IntVector;

/** The baseline for an atlas: Smile's random forest on the same features, with no clusters and no checks. */
public final class PlainForest implements Function<float[], Label> {
    private static final int TREES = 200;

    private final RandomForest forest;

    public PlainForest(List<Example> examples) {
        List<Example> labelled = examples.stream()
                .filter(example -> example.labels().size() == 1)
                .toList();
        DataFrame data = frame(
                labelled.stream().map(Example::features).toList(),
                labelled.stream()
                        .mapToInt(example -> example.labels().iterator().next().ordinal())
                        .toArray());
        forest = RandomForest.fit(
                Formula.lhs("label"),
                data,
                TREES,
                0,
                SplitRule.GINI,
                40,
                labelled.size(),
                1,
                1,
                null,
                LongStream.range(1000, 1000 + TREES));
    }

    @Override
    public Label apply(float[] features) {
        return Label.values()[
                forest.predict(frame(List.of(features), new int[1]).get(0))];
    }

    private static DataFrame frame(List<float[]> rows, int[] labels) {
        return DataFrame.of(rows.stream()
                        .map(row -> IntStream.range(0, row.length)
                                .mapToDouble(i -> row[i])
                                .toArray())
                        .toArray(double[][]::new))
                .merge(IntVector.of("label", labels));
    }
}
