package org.rhythmdesk.training.run;

/** One point of a learning curve: the score on validation data, higher being better, after so many steps. */
public record CurvePoint(long steps, double validationScore) {}
