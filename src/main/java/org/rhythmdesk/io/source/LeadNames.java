package org.rhythmdesk.io.source;

import java.util.Locale;
import java.util.regex.Pattern;

/** What a lead's name says about it. */
public final class LeadNames {
    private static final String WORD = "(?iu).*(?<!\\p{L})(%s)(?!\\p{L}).*";
    private static final Pattern ECG = Pattern.compile("(?iu).*(s?e[ck]g|экг|心電|心电|심전도|[eé]le[ck]tro[ck]ardio).*");
    private static final Pattern STANDARD = Pattern.compile(
            "(?iu)((lead|ableitung|d[eé]riva\\p{L}+|afleiding)[ _-]*(\\d{1,2}|$)|(lead|ableitung|d[eé]riva\\p{L}+|afleiding|ml|d)?[ _-]*"
                    + "(i{1,3}|av[rlf]|m?v\\d?r?|mcl\\d?|c[mcs]\\d))");
    private static final Pattern EAR = Pattern.compile(
            String.format(Locale.ROOT, WORD, "(in|cross)?ear(e[ec]g)?|ohr|oreille|a[12][ _-]+a[12]|m[12][ _-]+m[12]"));
    private static final Pattern OTHER = Pattern.compile(
            String.format(
                    Locale.ROOT,
                    WORD,
                    "e[eom]g|resp\\p{L}*|abp|art|pap|cvp|bp|pleth|ppg|bvp|spo2|sao2|temp([eé]r\\p{L}*)?|status|trig\\p{L}*|marker|event|acc\\p{L}*"
                            + "|gyro\\p{L}*|hr|rr|bpm|heart rate|pulse|gsr|eda|battery|label|quality"
                            + "|rate|ibi|hrv|r?peaks?|beats?|locs|ann\\p{L}*|(leads?[ _-]?)?off|flags?|sqi|valid|id|phase|confidence"));

    /** EEG systems put their own type before the name of every input, an ECG's too. */
    private static final Pattern EEG_INPUT = Pattern.compile("(?i)^EEG[ _-]+(?=E[CK]G)");

    private static final Pattern HUMP = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu}\\p{Ll})");

    private LeadNames() {}

    public static boolean isEcg(String name) {
        return !isEar(name)
                && !isOther(name)
                && (ECG.matcher(name).matches()
                        || STANDARD.matcher(name.strip()).matches());
    }

    /** A lead's usual name, from a standard's term such as {@code MDC_ECG_LEAD_AVR} or "Lead II (Einthoven)". */
    public static String fromTerm(String term) {
        String name = term.strip()
                .replaceFirst("(?i)^(MDC_ECG_(LEAD|ELEC_POTL)_|lead )", "")
                .replaceFirst(" ?\\(.*", "");
        return name.matches("(?i)av[rlf]")
                ? "aV" + name.substring(2).toUpperCase(Locale.ROOT)
                : name.equals("MDC_ECG_ELEC_POTL") ? "ECG" : name;
    }

    public static boolean isEar(String name) {
        return EAR.matcher(name).matches();
    }

    /** Whether the name is that of another kind of signal, or of something derived from an ECG. */
    public static boolean isOther(String name) {
        return OTHER.matcher(
                        HUMP.matcher(EEG_INPUT.matcher(name).replaceFirst("")).replaceAll(" "))
                .matches();
    }
}
