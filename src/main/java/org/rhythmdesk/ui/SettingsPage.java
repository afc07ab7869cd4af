package org.rhythmdesk.ui;

import javafx.beans.value.ObservableBooleanValue;
import javafx.scene.Node;

/**
 * One tab of the settings dialog.
 *
 * @param unfit true while what is typed cannot be saved
 * @param save writes what was changed on it, and nothing else, since a colleague may have changed the rest meanwhile
 */
record SettingsPage(String title, Node content, ObservableBooleanValue unfit, Runnable save) {}
