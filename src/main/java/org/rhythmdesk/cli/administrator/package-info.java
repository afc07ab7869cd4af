/** The commands that look after a workspace: back up, restore, move and erase. */
@NullMarked
package org.rhythmdesk.cli.administrator;

import org.jspecify.annotations.NullMarked;
