package org.rhythmdesk.cli;

import picocli.CommandLine.Command;

/** {@code rhythmdesk train}, which only holds the trainers. */
@Command(name = "train", description = "Trains a model.")
final class TrainCommand {}
