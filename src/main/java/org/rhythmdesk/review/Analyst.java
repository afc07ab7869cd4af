package org.rhythmdesk.review;

import org.rhythmdesk.analysis.Analysis;
import org.rhythmdesk.analysis.Corrections;
import org.rhythmdesk.recording.Recording;
import org.rhythmdesk.task.UserException;

/** Analyses a recording with the atlas and settings in force, taking a reviewer's corrections as given. */
@FunctionalInterface
public interface Analyst {
    Analysis analyze(Recording recording, Corrections corrections) throws UserException;
}
