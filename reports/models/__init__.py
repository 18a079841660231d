from reports.models.builds import Build, PreviewFile
from reports.models.drafts import Comment, Draft, Reply, Stage
from reports.models.writing import Picture, Section

__all__ = ["Build", "Comment", "Draft", "Picture", "PreviewFile", "Reply", "Section", "Stage"]
