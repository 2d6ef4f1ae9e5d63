from ratings.views.reference import rule_detail, rule_list, rule_or_404

__all__ = ["rule_detail", "rule_list", "rule_or_404"]
