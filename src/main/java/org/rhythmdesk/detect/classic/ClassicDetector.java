package org.rhythmdesk.detect.classic;

import org.rhythmdesk.detect.BeatDetector;
import org.rhythmdesk.detect.Piecewise;
import org.rhythmdesk.detect.WorkingLead;
import org.rhythmdesk.recording.Beats;
import org.rhythmdesk.recording.Lead;

/** A detector that marks QRS complexes in a working lead; the beats are the R-peaks beside its marks. */
public interface ClassicDetector extends BeatDetector {
    /** The samples of the working lead at which it finds a QRS complex, in order. */
    int[] mark(WorkingLead lead);

    @Override
    default Beats detect(Lead lead) {
        BeatDetector onePiece = piece -> {
            WorkingLead working = new WorkingLead(piece);
            return working.beats(mark(working));
        };
        return new Piecewise(onePiece, 300, 10).detect(lead);
    }
}
