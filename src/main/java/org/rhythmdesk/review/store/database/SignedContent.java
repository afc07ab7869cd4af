package org.rhythmdesk.review.store.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.io.source.Digests;

/**
 * Hashes of what a signature covers. They are taken over the stored rows, column by named column, so that neither a new
 * column nor a new model changes them. A release that must cover more adds a version, and keeps the earlier ones.
 *
 * @param patient covers whose episode it is
 * @param content covers the samples, the analysis, the labels, the timeline, the verdict, the conclusion and the note
 */
public record SignedContent(int version, String patient, String content) {
    private static final int VERSION = 1;
    private static final List<String> QUERIES = List.of(
            "SELECT fingerprint, alert_trigger, verdict, cause FROM episode WHERE id = ?",
            "SELECT note, conclusion, analysis, corrections FROM episode_detail WHERE episode_id = ?",
            "SELECT kind, rhythm, start_s, end_s, name, reviewer FROM span_decision WHERE episode_id = ? ORDER BY id",
            "SELECT block_index, samples FROM sample_block WHERE episode_id = ? AND lead_index = 0 ORDER BY block_index",
            "SELECT ordinal, label, origin, reviewer FROM sub_episode WHERE episode_id = ? AND origin IS NOT NULL ORDER BY ordinal",
            "SELECT ordinal, label, origin, reviewer, settles FROM decision WHERE episode_id = ? ORDER BY revision");

    /** Hashes an episode as it is stored now. */
    public static SignedContent of(Handle handle, long episodeId) {
        MessageDigest patient = Digests.sha256();
        addRows(patient, handle, "SELECT fingerprint, patient_id FROM episode WHERE id = ?", episodeId);
        MessageDigest content = Digests.sha256();
        QUERIES.forEach(sql -> addRows(content, handle, sql, episodeId));
        // Of the header, only what gives the samples their meaning is covered.
        JsonObject lead = JsonParser.parseString(
                        handle.select("SELECT header FROM episode_detail WHERE episode_id = ?", episodeId)
                                .mapTo(String.class)
                                .one())
                .getAsJsonObject()
                .getAsJsonObject("lead");
        add(content, Double.doubleToLongBits(lead.get("rateHz").getAsDouble()));
        add(content, lead.get("length").getAsLong());
        add(content, lead.get("calibrated").getAsBoolean());
        return new SignedContent(
                VERSION,
                HexFormat.of().formatHex(patient.digest()),
                HexFormat.of().formatHex(content.digest()));
    }

    /** Returns the hashes with the signer's own sentences covered too, if there are any. */
    SignedContent with(List<String> sentences) {
        if (sentences.stream().allMatch(String::isEmpty)) {
            return this;
        }
        MessageDigest digest = Digests.sha256();
        add(digest, content);
        sentences.forEach(sentence -> add(digest, sentence));
        return new SignedContent(version, patient, HexFormat.of().formatHex(digest.digest()));
    }

    private static void addRows(MessageDigest digest, Handle handle, String sql, long episodeId) {
        int rows = handle.select(sql, episodeId)
                .map((row, context) -> {
                    for (int column = 1; column <= row.getMetaData().getColumnCount(); column++) {
                        add(digest, row.getObject(column));
                    }
                    return row;
                })
                .forEachWithCount(row -> {});
        add(digest, rows);
    }

    /** Each value follows its length, so that no two lists of values give the same bytes. */
    private static void add(MessageDigest digest, @Nullable Object value) {
        // Versions of Java print a fraction differently, so its bits are taken.
        byte[] bytes = value instanceof byte[] blob
                ? blob
                : String.valueOf(value instanceof Double number ? Double.doubleToLongBits(number + 0.0) : value)
                        .getBytes(UTF_8);
        digest.update(ByteBuffer.allocate(Integer.BYTES)
                .putInt(value == null ? -1 : bytes.length)
                .array());
        digest.update(bytes);
    }
}
