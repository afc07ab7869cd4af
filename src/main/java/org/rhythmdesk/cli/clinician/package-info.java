/** The clinician's commands: analyse, import, export and report. */
@NullMarked
package org.rhythmdesk.cli.clinician;

import org.jspecify.annotations.NullMarked;
