package org.rhythmdesk.cli.researcher.train;

import picocli.CommandLine.Command;

/** {@code rhythmdesk train}, which only holds the trainers. */
@Command(name = "train", description = "Trains a model.")
public final class TrainCommand {}
