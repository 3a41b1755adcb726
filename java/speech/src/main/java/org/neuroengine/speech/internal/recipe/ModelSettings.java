package org.neuroengine.speech.internal.recipe;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;

/** A recipe's model section, whose keys depend on its {@code kind}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({@JsonSubTypes.Type(value = EncoderDecoderSettings.class, name = "encoder-decoder")})
public sealed interface ModelSettings permits EncoderDecoderSettings {}
