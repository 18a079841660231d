from reports.urls import drafts, figures

urlpatterns = [*drafts.urlpatterns, *figures.urlpatterns]
