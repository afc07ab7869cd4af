package org.rhythmdesk.ui.shell;

import static java.util.Objects.requireNonNull;

import atlantafx.base.theme.PrimerDark;
import atlantafx.base.theme.PrimerLight;
import java.util.List;
import javafx.application.Application;
import javafx.scene.Scene;
import javafx.scene.text.Font;

/** The look of the window. Every colour is a variable in {@code light.css} or {@code dark.css}. */
public enum Theme {
    LIGHT,
    DARK;

    static {
        for (String weight : List.of("Regular", "SemiBold", "Bold")) {
            Font.loadFont(resource("/com/formdev/flatlaf/fonts/inter/Inter-" + weight + ".otf"), 13);
        }
    }

    public void apply(Scene scene) {
        Application.setUserAgentStylesheet(
                this == DARK
                        ? new PrimerDark().getUserAgentStylesheetBSS()
                        : new PrimerLight().getUserAgentStylesheetBSS());
        scene.getStylesheets()
                .setAll(
                        resource("/org/rhythmdesk/ui/" + (this == DARK ? "dark" : "light") + ".css"),
                        resource("/org/rhythmdesk/ui/desk.css"));
    }

    private static String resource(String name) {
        return requireNonNull(Theme.class.getResource(name), name).toExternalForm();
    }
}
