from registry.certificates.forms.measuring import AttachmentForm, MeasurementForm, SailForm
from registry.certificates.forms.office import (
    ApproveForm,
    DeclarationForm,
    IssueForm,
    LimitedForm,
    RecertifyForm,
    ReturnForm,
    VersionForm,
    WithdrawalForm,
)
from registry.certificates.forms.supervising import (
    ClassTableForm,
    CriteriaForm,
    DispensationForm,
    EndDispensationForm,
    InspectionForm,
)

__all__ = [
    "ApproveForm",
    "AttachmentForm",
    "ClassTableForm",
    "CriteriaForm",
    "DeclarationForm",
    "DispensationForm",
    "EndDispensationForm",
    "InspectionForm",
    "IssueForm",
    "LimitedForm",
    "MeasurementForm",
    "RecertifyForm",
    "ReturnForm",
    "SailForm",
    "VersionForm",
    "WithdrawalForm",
]
