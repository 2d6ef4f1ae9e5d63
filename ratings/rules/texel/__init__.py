"""The Texel Rating for multihulls, in its edition of about 2003."""
