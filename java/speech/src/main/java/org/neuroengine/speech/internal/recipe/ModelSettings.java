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

    /** The value of {@code kind} that a record of settings stands for. */
    static String kind(Class<? extends ModelSettings> settings) {
        return settings.getAnnotation(JsonTypeName.class).value();
    }

    /** The samples of features at one rate that make a frame at about another. */
    static int stride(double featureRate, double frameRate) {
        return (int) Math.max(1, Math.round(featureRate / frameRate));
    }
}
