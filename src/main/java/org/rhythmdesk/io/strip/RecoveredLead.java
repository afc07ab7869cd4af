package org.rhythmdesk.io.strip;

import java.util.List;
import org.rhythmdesk.recording.Lead;
import org.rhythmdesk.recording.Provenance;

/** A lead that was recovered, with where it lies on the pages and what was assumed on the way. */
public record RecoveredLead(
        Lead lead, List<Provenance.Row> rows, List<Provenance.Marker> markers, List<String> assumptions) {}
