package org.neuroengine.speech.internal.recipe;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import java.util.List;

/** A recipe's model section, whose keys depend on its {@code kind}. The built-in recipe of each kind describes them. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
public interface ModelSettings {
    /** The keys whose values are the paths of files. */
    default List<String> fileKeys() {
        return List.of();
    }

    /** The dotted keys whose values are kept from an earlier run that this one resumes or starts from. */
    default List<String> keptFrom(ModelSettings earlier) {
        return List.of();
    }

    /** The dotted keys that change what the main measure is taken against. */
    default List<String> targetKeys() {
        return List.of();
    }

    /** The measure that compares runs with different targets; empty where that is the main one. */
    default String commonMeasure() {
        return "";
    }

    /** The value of {@code kind} that a record of settings stands for. */
    static String kind(Class<? extends ModelSettings> settings) {
        return settings.getAnnotation(JsonTypeName.class).value();
    }

    /** The samples of features at one rate that make a frame at about another. */
    static int stride(double featureRate, double frameRate) {
        return (int) Math.max(1, Math.round(featureRate / frameRate));
    }
}
