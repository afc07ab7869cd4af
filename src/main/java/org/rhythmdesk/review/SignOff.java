package org.rhythmdesk.review;

import java.text.Normalizer;
import java.time.Instant;
import java.util.Locale;

/** Who closed an episode, and when. */
public record SignOff(String reviewer, Instant at) {
    /** Whether a name is this signer's, whatever its case, accents, spaces and punctuation. */
    public boolean isBy(String name) {
        return letters(name).equals(letters(reviewer));
    }

    private static String letters(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKD)
                .replaceAll("[^\\p{L}\\p{N}]", "")
                .toLowerCase(Locale.ROOT);
    }
}
