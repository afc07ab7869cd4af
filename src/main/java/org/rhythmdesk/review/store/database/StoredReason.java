package org.rhythmdesk.review.store.database;

import com.google.gson.JsonDeserializationContext;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonElement;
import java.lang.reflect.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rhythmdesk.recording.Span;
import org.rhythmdesk.rhythm.Reason;

/** Reads a stored reason. Release 1 stored only its words, and those also survive when a kind is retired. */
final class StoredReason implements JsonDeserializer<Reason> {
    private record Fields(
            Reason.@Nullable Kind kind, List<Double> figures, List<Reason> details, String phrase, List<Span> places) {}

    @Override
    public Reason deserialize(JsonElement json, Type type, JsonDeserializationContext context) {
        if (json.isJsonPrimitive()) {
            return Reason.Kind.UNCLASSIFIED.of(json.getAsString());
        }
        Fields stored = context.deserialize(json, Fields.class);
        return stored.kind == null
                ? Reason.Kind.UNCLASSIFIED.of(
                        Character.toUpperCase(stored.phrase.charAt(0)) + stored.phrase.substring(1))
                : new Reason(stored.kind, stored.figures, stored.details, stored.phrase, stored.places);
    }
}
