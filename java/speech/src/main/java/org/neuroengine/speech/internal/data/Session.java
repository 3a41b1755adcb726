package org.neuroengine.speech.internal.data;

/** When and from whom a trial was recorded. All but the block may be empty; a task is a set of sentences. */
public record Session(String subject, String day, String task, String block) {}
