package org.rhythmdesk.review.store.episodes;

import java.util.List;
import org.jdbi.v3.core.Handle;
import org.rhythmdesk.io.SourceDocuments;
import org.rhythmdesk.recording.Provenance;
import org.rhythmdesk.task.UserException;

/** Earlier releases stored a document whole with each of its episodes, even if it held several patients. */
public final class SharedDocuments {
    private record Copy(long episodeId, int ordinal, Provenance.Document document) {}

    private SharedDocuments() {}

    /** Takes an episode's patient out of the copies of its documents that other patients' episodes hold. */
    public static void withdraw(Handle handle, long episodeId) throws UserException {
        List<Copy> copies = handle.select("""
                SELECT o.episode_id, o.ordinal, o.media_type, o.content FROM source_document own
                JOIN source_document o ON CASE WHEN length(o.content) = length(own.content) THEN o.content = own.content ELSE 1 = 0 END
                WHERE own.episode_id = ? AND (SELECT coalesce(patient_id, '') FROM episode WHERE id = o.episode_id)
                    <> (SELECT coalesce(patient_id, '') FROM episode WHERE id = own.episode_id)""", episodeId)
                .map((row, context) -> new Copy(
                        row.getLong(1), row.getInt(2), new Provenance.Document(row.getString(3), row.getBytes(4))))
                .list();
        for (Copy copy : copies) {
            Provenance provenance = RecordingHeader.read(handle, copy.episodeId).provenance();
            handle.execute(
                    "UPDATE source_document SET content = ? WHERE episode_id = ? AND ordinal = ?",
                    ownPages(copy.document, provenance == null ? 0 : provenance.page()),
                    copy.episodeId,
                    copy.ordinal);
        }
    }

    /** A document that cannot be read was never parted into patients, and must not keep anyone from being erased. */
    private static byte[] ownPages(Provenance.Document document, int page) {
        try {
            return SourceDocuments.ownPages(document, page).content();
        } catch (UserException unreadable) {
            return document.content();
        }
    }
}
