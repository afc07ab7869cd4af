package org.rhythmdesk.review;

import java.time.Instant;

/** Who closed an episode, and when. */
public record SignOff(String reviewer, Instant at) {}
