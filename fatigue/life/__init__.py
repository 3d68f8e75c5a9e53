"""The distribution of a member's life, as docs/life.md defines it. It knows no kind of member.

One member is drawn and walks one timeline: its past, any strengthening, and then the future. It fails at the first load
that it cannot carry, or when one mode's damage is complete. Every mode here answers the same question, for an array of
times: what share of all members is still alive? Time is in cycles from now, so the past is negative.

The bond crack grows by da/dN = alpha (S g(a))^beta / R. There a is its length in mm, S the load range as a share of the
capacity left above the least load, g(a) the stress at its tip over that with no crack, alpha and beta the calibrated
constants, and R the member's resistance: its own scatter, with a median of 1.

    timeline      the periods, the order of their loads, and the rule for a past: which load it proves
    steps         their steps in one row, and where in it a time lies
    fate          what becomes of any plates
    running       sums and maxima through those steps, given that fate
    draws         the nodes and weights that stand for the uncertain capacity and constants
    stretch       the growth law of each draw, over a stretch of time with one shape function
    crack         the bond crack of each draw, from stretch to stretch
    resistance    the scatter of the bond about each draw
    bond          the survival of the bond, from the crack and the resistance
    inspection    the same after a crack has been observed
    median_crack  the path of a typical member's crack, for histories
    wear          Miner sums and static strengths, which are integrated in closed form
    plate_loss    when the plates come off, after which the plain beam goes on
    place         the modes at one place in the member
    lifetime      all modes and places together, given that the member survived its past
    quantiles     from a survival curve to a life
    steady        the same in closed form, where every cycle is like the last
"""
