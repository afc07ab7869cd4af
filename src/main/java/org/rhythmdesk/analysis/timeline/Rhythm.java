package org.rhythmdesk.analysis.timeline;

import java.util.Locale;

/** What the heart is doing. Where two are read at once, the timeline shows the one that stands first here. */
public enum Rhythm {
    /** Ventricular fibrillation or ventricular flutter. */
    VENTRICULAR_FIBRILLATION("Ventricular fibrillation"),
    /** Readable signal without a beat. */
    PAUSE("Pause"),
    /** Three or more ventricular beats in a row at 100 bpm or more. */
    VENTRICULAR_RUN("Ventricular run"),
    /** No rhythm can be read, because of noise or because there is no signal. */
    NOISE("Noise"),
    PACED("Paced rhythm"),
    /** No P wave is conducted, and an escape rhythm leads. */
    COMPLETE_BLOCK("Complete AV block"),
    /** Mobitz II, 2:1 or high-grade block. */
    SECOND_DEGREE_BLOCK("Second-degree AV block"),
    /** The PR interval grows until a beat is dropped. */
    WENCKEBACH("Wenckebach block"),
    /** Three or more ventricular beats in a row under 100 bpm. */
    VENTRICULAR_RHYTHM("Ventricular rhythm"),
    ATRIAL_FLUTTER("Atrial flutter"),
    AF("AF"),
    /** Three or more supraventricular ectopic beats in a row at 100 bpm or more. */
    SUPRAVENTRICULAR_RUN("Supraventricular run"),
    /** Every other beat is ventricular, three times or more. */
    BIGEMINY("Ventricular bigeminy"),
    /** Every third beat is ventricular, three times or more. */
    TRIGEMINY("Ventricular trigeminy"),
    JUNCTIONAL_RHYTHM("Junctional rhythm"),
    ECTOPIC_ATRIAL_RHYTHM("Ectopic atrial rhythm"),
    /** Sinus rhythm at any rate, single ectopic beats included. */
    SINUS("Sinus rhythm");

    private final String title;

    Rhythm(String title) {
        this.title = title;
    }

    /** Returns the name on screens and in reports. */
    public String title() {
        return title;
    }

    /** Returns the name in JSON, such as {@code second-degree-block}. */
    public String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Whether it is AV block of the second or third degree. */
    public boolean isBlock() {
        return this == COMPLETE_BLOCK || this == SECOND_DEGREE_BLOCK || this == WENCKEBACH;
    }

    /** Whether it goes on through a beat or two that do not fit it, where a run, a pause or fibrillation has sharp edges. */
    boolean lasts() {
        return this != VENTRICULAR_FIBRILLATION
                && this != PAUSE
                && this != VENTRICULAR_RUN
                && this != SUPRAVENTRICULAR_RUN;
    }
}
