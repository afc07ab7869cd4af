package org.rhythmdesk.review.store.episodes;

import java.util.HashMap;
import java.util.Map;
import org.rhythmdesk.recording.PaperSettings;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.review.store.database.Database;
import org.rhythmdesk.review.store.database.Documents;
import org.rhythmdesk.review.store.database.SharedSettings;
import org.rhythmdesk.task.UserException;

/** What users have said about the printed strips of like documents. It is among the shared settings, and so is audited. */
public final class PaperLayouts {
    private static final String PREFIX = "layout: ";

    private final SharedSettings settings;

    PaperLayouts(Database database) {
        settings = new SharedSettings(database);
    }

    /** The settings by {@link Provenance#layout()}. */
    public Map<String, PaperSettings> all() throws UserException {
        Map<String, PaperSettings> layouts = new HashMap<>();
        for (Map.Entry<String, String> setting : settings.all().entrySet()) {
            if (setting.getKey().startsWith(PREFIX)) {
                layouts.put(
                        setting.getKey().substring(PREFIX.length()),
                        Documents.parse(setting.getValue(), PaperSettings.class));
            }
        }
        return layouts;
    }

    /** {@link PaperSettings#NONE} forgets what was remembered. */
    public void remember(String layout, PaperSettings paper) throws UserException {
        settings.put(
                Map.of(PREFIX + layout, Documents.json(paper)),
                Map.of(PREFIX + layout, Documents.json(PaperSettings.NONE)));
    }
}
