package org.rhythmdesk.io.idco;

import java.util.Optional;
import java.util.stream.Stream;

/** The terms of IEEE 11073-10103 that are read. Their names have changed over the years, so numbers come first. */
enum Term {
    DEV_MODEL(720898),
    DEV_SERIAL(720899),
    DEV_MFG(720900),
    DEV_IMPLANT_DT(720901),
    SESS_DTM(721025),
    SESS_TYPE(721026),
    MSMT_BATTERY_STATUS(721280),
    MSMT_BATTERY_VOLTAGE(721344),
    MSMT_BATTERY_REMAINING_LONGEVITY(721472),
    MSMT_BATTERY_REMAINING_PERCENTAGE(721536),
    MSMT_BATTERY_RRT_DT(721603),
    SET_ZONE_TYPE(731648),
    SET_ZONE_VENDOR_TYPE(731712),
    SET_ZONE_STATUS(731776),
    SET_ZONE_DETECTION_INTERVAL(731840),
    SET_ZONE_DETECTION_DETAILS(732032),
    STAT_AT_DTM_START(737665),
    STAT_AT_DTM_END(737666),
    STAT_AT_BURDEN_PERCENT(737696),
    STAT_EPISODE_TYPE(737952),
    STAT_EPISODE_VENDOR_TYPE(737984),
    STAT_EPISODE_RECENT_COUNT(738000),
    STAT_EPISODE_RECENT_COUNT_DTM_START(738017),
    STAT_EPISODE_TOTAL_COUNT(738032),
    EPISODE_ID(739536),
    EPISODE_DTM(739552),
    EPISODE_TYPE(739568),
    EPISODE_VENDOR_TYPE(739600),
    EPISODE_DURATION(739712);

    private final String number;

    Term(int number) {
        this.number = Integer.toString(number);
    }

    /** @param name such as {@code MDC_IDC_DEV_MODEL}; it counts only where the number is missing */
    static Optional<Term> of(String number, String name) {
        return Stream.of(values())
                .filter(term -> number.matches("\\d+")
                        ? term.number.equals(number)
                        : name.equals("MDC_IDC_" + term) || number.equals("MDC_IDC_" + term))
                .findFirst();
    }
}
