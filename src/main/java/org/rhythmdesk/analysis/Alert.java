package org.rhythmdesk.analysis;

import org.rhythmdesk.recording.Trigger;

/** The opinion on an episode's trigger, with its reason in a clinician's words. */
public record Alert(Trigger trigger, Opinion opinion, String reason) {}
