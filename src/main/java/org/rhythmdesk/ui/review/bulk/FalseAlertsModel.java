package org.rhythmdesk.ui.review.bulk;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.rhythmdesk.analysis.Cause;
import org.rhythmdesk.review.Episode;
import org.rhythmdesk.review.EpisodeSummary;
import org.rhythmdesk.review.Verdict;
import org.rhythmdesk.review.store.decisions.Decisions;
import org.rhythmdesk.review.store.episodes.WorklistFilter;
import org.rhythmdesk.ui.shell.Command;
import org.rhythmdesk.ui.shell.Reload;
import org.rhythmdesk.ui.shell.Session;
import org.rhythmdesk.ui.shell.Tasks;
import org.rhythmdesk.ui.shell.Words;

/** The alerts that look false. Each is shown whole, since all of it is what gets signed. */
public final class FalseAlertsModel extends ShelfModel {
    private final Set<Long> kept = new HashSet<>();
    private final Reload<Batch> reload;
    private WorklistFilter filter = WorklistFilter.TO_REVIEW;

    private record Batch(List<Episode> episodes, int waiting, List<String> misses) {}

    public FalseAlertsModel(Session session, Consumer<Card> onOpen) {
        super(session, onOpen);
        title.set("Likely false alerts");
        reload = new Reload<>(session.shell(), this::nextBatch, this::loaded);
        session.onRetraced(action -> {
            if (isOpen()) {
                next();
            }
        });
    }

    /** Opens the gallery, filtered by the worklist's trigger and search text. */
    public void open(WorklistFilter current) {
        filter = current;
        kept.clear();
        next();
    }

    @Override
    public List<Command> commands() {
        return commands("Gallery", "Sign off the ticked alerts as false");
    }

    @Override
    String advice() {
        return "Untick any that needs a closer look (Space); it stays in the worklist. Enter opens it.";
    }

    @Override
    void decide() {
        List<Decisions.Closing> closings = cards.get().stream()
                .filter(Card::ticked)
                .map(Card::episode)
                .map(episode -> Decisions.Closing.whole(episode, Verdict.FALSE))
                .toList();
        cards.get().stream()
                .filter(card -> !card.ticked())
                .forEach(card -> kept.add(card.episode().id()));
        await();
        session.act(
                () -> session.workspace().decisions().signOff(closings),
                action -> {
                    session.shell().notices().say(Words.count(closings.size(), "alert") + " signed off as false");
                    next();
                },
                this::next);
    }

    @Override
    void ticked(Card card) {
        nameFinish();
    }

    private void next() {
        await();
        reload.run();
    }

    private Tasks.Work<Batch> nextBatch() {
        WorklistFilter wanted = filter.withStatus(WorklistFilter.Status.LIKELY_FALSE);
        int most = room;
        Set<Long> skipped = new HashSet<>(kept);
        skipped.addAll(session.others().get().keySet());
        return () -> {
            // An episode that someone has flagged, given another verdict or sent back is theirs to finish.
            List<EpisodeSummary> waiting = session.workspace().worklist().query(wanted).episodes().stream()
                    .filter(episode -> !skipped.contains(episode.id())
                            && episode.durationSeconds() <= AlertCard.LONGEST_SECONDS
                            && !episode.flagged()
                            && episode.signing().sentBack() == null
                            && episode.followUp() == null
                            && (episode.verdict() == null || episode.verdict() == Verdict.FALSE))
                    .toList();
            List<Episode> episodes = new ArrayList<>();
            for (EpisodeSummary summary : waiting.subList(0, Math.min(most, waiting.size()))) {
                episodes.add(session.workspace().episodes().load(summary.id()));
            }
            return new Batch(
                    episodes, waiting.size(), session.workspace().evidence().unseenMisses());
        };
    }

    private void loaded(Batch batch) {
        if (reload.isOvertaken()) {
            return;
        }
        whenEmpty.set(
                kept.isEmpty()
                        ? "No likely false alerts left"
                        : "None left, but for the " + Words.count(kept.size(), "alert") + " that you unticked");
        progress.set(Words.format("%,d to go", batch.waiting));
        warning.set(
                batch.misses.isEmpty()
                        ? ""
                        : "The blind check found a true alert among those that this gallery offers: "
                                + String.join(", ", batch.misses)
                                + ". This stays until a physician has countersigned it.");
        selected.set(0);
        show(batch.episodes.stream()
                .map(episode -> Card.of(
                        episode,
                        episode.summary().who() + "  ·  " + episode.summary().triggerTitle(),
                        Optional.ofNullable(episode.proposedCause())
                                .map(Cause::title)
                                .orElse("No cause"),
                        Verdict.FALSE,
                        true,
                        true))
                .toList());
        nameFinish();
    }

    private void nameFinish() {
        long ticked = cards.get().stream().filter(Card::ticked).count();
        finishTitle.set(cards.get().isEmpty() ? "" : ticked == 0 ? "Next" : "Sign off " + ticked + " as false, next");
    }
}
