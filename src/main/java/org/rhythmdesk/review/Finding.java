package org.rhythmdesk.review;

/** What puts an episode where it is in the worklist, most urgent first. */
public enum Finding {
    PAUSE("Pauses"),
    TACHYCARDIA("Fast rhythms"),
    SLOW("Slow rates"),
    AF("AF"),
    UNCERTAIN("Needs a look"),
    NOISE("Noise"),
    NOTHING("Nothing found"),
    LIKELY_FALSE("Likely false alerts");

    private final String title;

    Finding(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }

    public boolean isArrhythmia() {
        return compareTo(AF) <= 0;
    }
}
