/** The roster of patients, and the transmissions that their monitors send. */
@NullMarked
package org.rhythmdesk.ui.patients;

import org.jspecify.annotations.NullMarked;
